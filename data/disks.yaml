# Table III and Figs. 10 to 12: penetrable disks.
version: 1
runs:
  # Sweeps, for P_B, R0 and R2.
  - model: disks
    sizes: [3, 4, 5, 6, 8, 12, 16, 24, 32, 48, 64, 96, 128, 256, 512]
    samples: [1.5e9, 9e8, 1.6e8, 1e8, 4e7, 2e7, 1.5e7, 6e6, 6e6, 2e6, 1.2e6, 3.2e5, 1.6e5, 1.2e4, 2400]
  # The smallest tori, for Fig. 12.
  - model: disks
    sizes: [2, 2.1, 2.2, 2.3, 2.4, 2.5, 2.6, 2.7, 2.8, 2.9, 3.2, 3.5]
    samples: [1e8, 1e8, 2e8, 3e8, 3e8, 4e8, 4e8, 5e8, 5e8, 4e8, 2e8, 2e8]
  # Fixed rho, for Q.
  - model: disks
    sizes: [8, 16, 24, 32, 48, 64, 96, 128, 192, 256]
    samples: [4e6, 2e6, 9e5, 7e5, 6e5, 6e5, 2.6e5, 1.4e5, 5.2e4, 3e4]
    at: [1.4283, 1.4323, 1.4363, 1.4403, 1.4443]
