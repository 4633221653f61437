# Table I, Fig. 6 and the fits of R2 and Q: bonds with z = 8.
version: 1
runs:
  # Sweeps, for P_B and R2.
  - model: bond:box:1
    sizes: [4, 5, 6, 7, 8, 9, 10, 12, 14, 16, 20, 24, 32, 48, 64]
    samples: [9e7, 1.2e8, 1.4e8, 1.1e8, 1.4e8, 9e7, 7e7, 5e7, 3e7, 3e7, 1.5e7, 1e7, 5e6, 1.3e6, 8e5]
  # Fixed p, for Q.
  - model: bond:box:1
    sizes: [6, 8, 10, 12, 16, 24, 32, 48, 64]
    samples: [1.2e7, 8e6, 5e6, 4e6, 2.2e6, 1e6, 6e5, 2.6e5, 1.4e5]
    at: [0.24987, 0.25037, 0.25087]
