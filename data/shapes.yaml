# Sticks and squares: their thresholds, and the size of the correction to P_B.
version: 1
runs:
  - model: aligned-squares
    sizes: [2, 2.5, 3, 3.5, 4, 5, 6, 8, 12, 16]
    samples: [2.5e7, 3e7, 1.1e8, 1e8, 1.1e8, 7e7, 4e7, 1.6e7, 3e6, 2e6]
  - model: rotated-squares
    sizes: [3, 3.5, 4, 5, 6, 8, 12, 16]
    samples: [5e7, 4e7, 7e7, 5e7, 3e7, 1.4e7, 2.7e6, 8e5]
  - model: sticks
    sizes: [2, 2.5, 3, 4, 5, 6, 8]
    samples: [3e6, 4e6, 7e6, 4e6, 1.8e6, 1.3e6, 4e5]
