# Table III and Figs. 10 to 12: penetrable disks.
version: 1
runs:
  # Sweeps, for P_B, R0 and R2.
  - model: disks
    sizes: [3, 4, 5, 6, 8, 12, 16, 24, 32, 48, 64, 96, 128, 256, 512]
    samples: [1.2e9, 7e8, 4e7, 2.5e7, 1.2e7, 5e6, 3e6, 1.4e6, 7e5, 2.4e5, 1.4e5, 4e4, 2e4, 3000, 800]
  # The smallest tori, for Fig. 12.
  - model: disks
    sizes: [2, 2.1, 2.2, 2.3, 2.4, 2.5, 2.6, 2.7, 2.8, 2.9, 3.2, 3.5]
    samples: [7e7, 6e7, 6e7, 5e7, 5e7, 4e7, 4e7, 4e7, 3e7, 3e7, 2.6e7, 2.2e7]
  # Fixed rho, for Q.
  - model: disks
    sizes: [8, 16, 24, 32, 48, 64, 96, 128, 192, 256]
    samples: [4e5, 1.4e5, 6e4, 6e4, 2.6e4, 2.9e4, 1.3e4, 7000, 2600, 1500]
    at: [1.4283, 1.4323, 1.4363, 1.4403, 1.4443]
