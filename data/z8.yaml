# Table I, Fig. 6 and the fits of R2 and Q: bonds with z = 8.
version: 1
runs:
  # Sweeps, for P_B and R2.
  - model: bond:box:1
    sizes: [4, 5, 6, 7, 8, 9, 10, 12, 14, 16, 20, 24, 32, 48, 64]
    samples: [8e8, 1e9, 1.2e9, 1.2e9, 1.3e9, 9e8, 8e8, 5e8, 1.6e8, 2.8e8, 6e7, 4e7, 1.8e7, 4e6, 2e6]
  # Fixed p, for Q.
  - model: bond:box:1
    sizes: [6, 8, 10, 12, 16, 24, 32, 48, 64]
    samples: [6e7, 5e7, 5e7, 4e7, 2.2e7, 1e7, 6e6, 2.6e6, 1.4e6]
    at: [0.24987, 0.25037, 0.25087]
