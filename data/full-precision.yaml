# The paper's thresholds at the paper's own statistical errors, for a cluster:
#   critpoly campaign slurm data/full-precision.yaml --tasks 1000 --time 24:00:00
# Budgets are scaled up from small runs, as the inverse square of the error; Q gets a tenth of that factor.
# At the sampling rates measured on an AMD EPYC it takes about 10,000 core-hours:
# 1,700 for z = 8, 150 for large z, and 8,200 for disks.
# At these errors, narrow the notebooks' windows until their chi^2 is good again.
version: 1
runs:
  - model: bond:box:1
    sizes: [4, 5, 6, 7, 8, 9, 10, 12, 14, 16, 20, 24, 32, 48, 64]
    samples: [5.7e11, 7.6e11, 8.9e11, 7e11, 8.9e11, 5.7e11, 4.5e11, 3.2e11, 1.9e11, 1.9e11, 9.6e10, 6.4e10, 3.2e10, 8.3e9, 5.1e9]
  - model: bond:box:1
    sizes: [6, 8, 10, 12, 16, 24, 32, 48, 64]
    samples: [7.6e9, 5.1e9, 3.2e9, 2.5e9, 1.4e9, 6.4e8, 3.8e8, 1.7e8, 8.9e7]
    at: [0.24987, 0.25037, 0.25087]
  - model: bond:circle:7
    sizes: [32, 48, 64, 96, 128, 256]
    samples: [2.6e8, 4.4e8, 6.2e8, 1.3e8, 6.2e7, 1.6e7]
    zp: [1.2287, 1.2347, 1.2407]
  - model: bond:circle:15
    sizes: [64, 96, 128, 192, 256, 512, 1024]
    samples: [2.3e7, 4.6e7, 5.8e7, 1.3e7, 6.4e6, 1.6e6, 5.2e5]
    zp: [1.0988, 1.1008, 1.1028, 1.1048, 1.1068]
  - model: bond:circle:23
    sizes: [96, 144, 192, 288, 384, 768]
    samples: [4.3e6, 7.9e6, 9.8e6, 2.2e6, 9.8e5, 2.8e5]
    zp: [1.0633, 1.0663, 1.0693]
  - model: bond:circle:31
    sizes: [128, 192, 256, 384, 512, 1024]
    samples: [2.5e6, 4.6e6, 5.9e6, 1.3e6, 6.3e5, 1.7e5]
    zp: [1.0468, 1.0488, 1.0508]
  - model: bond:circle:35.8
    sizes: [148, 222, 296, 444, 592, 1184]
    samples: [2.9e6, 4.9e6, 6.3e6, 1.5e6, 6.8e5, 1.9e5]
    zp: [1.04, 1.042, 1.044]
  - model: bond:circle:47
    sizes: [192, 288, 384, 576, 768, 1536]
    samples: [2.8e5, 5.7e5, 7.6e5, 1.7e5, 7.6e4, 2e4]
    zp: [1.0299, 1.0319, 1.0339]
  - model: bond:circle:63
    sizes: [256, 384, 512, 768, 1024, 2048]
    samples: [2e5, 3.1e5, 4.2e5, 1e5, 5.2e4, 1.2e4]
    zp: [1.0226, 1.0236, 1.0246]
  - model: bond:circle:127
    sizes: [512, 768, 1024, 1536, 2048, 4096, 8192]
    samples: [9.9e3, 2e4, 2.6e4, 5.5e3, 2.8e3, 2e3, 1e3]
    zp: [1.01065, 1.01115, 1.01165, 1.01215, 1.01265]
  - model: bond:box:5
    sizes: [24, 36, 48, 72, 96, 192]
    samples: [3.1e7, 5.6e7, 7.4e7, 1.7e7, 8.1e6, 1.9e6]
    zp: [1.2507, 1.2577, 1.2647]
  - model: bond:box:7
    sizes: [32, 48, 64, 96, 128, 256]
    samples: [2.8e7, 4.9e7, 6.8e7, 1.5e7, 6.8e6, 1.8e6]
    zp: [1.1784, 1.1844, 1.1904]
  - model: bond:box:15
    sizes: [64, 96, 128, 192, 256, 512, 1024]
    samples: [6.4e6, 1.3e7, 1.6e7, 3.7e6, 1.8e6, 4.3e5, 1.4e5]
    zp: [1.0818, 1.0838, 1.0858, 1.0878, 1.0898]
  - model: bond:box:23
    sizes: [96, 144, 192, 288, 384, 768]
    samples: [3.6e6, 6.5e6, 8.1e6, 1.8e6, 8.1e5, 2.3e5]
    zp: [1.0528, 1.0558, 1.0588]
  - model: bond:box:31
    sizes: [128, 192, 256, 384, 512, 1024]
    samples: [4.9e6, 9.1e6, 1.2e7, 2.5e6, 1.2e6, 3.3e5]
    zp: [1.0393, 1.0413, 1.0433]
  - model: bond:box:47
    sizes: [192, 288, 384, 576, 768, 1536]
    samples: [2.4e5, 4.8e5, 6.5e5, 1.5e5, 6.5e4, 1.7e4]
    zp: [1.0252, 1.0272, 1.0292]
  - model: bond:box:63
    sizes: [256, 384, 512, 768, 1024, 2048]
    samples: [1.7e5, 2.7e5, 3.6e5, 9e4, 4.5e4, 1.1e4]
    zp: [1.0193, 1.0203, 1.0213]
  - model: bond:box:127
    sizes: [512, 768, 1024, 1536, 2048, 4096, 8192]
    samples: [1.2e4, 2.3e4, 3e4, 6.5e3, 3.2e3, 2.3e3, 1.2e3]
    zp: [1.00905, 1.00955, 1.01005, 1.01055, 1.01105]
  - model: disks
    sizes: [2, 2.1, 2.2, 2.3, 2.4, 2.5, 2.6, 2.7, 2.8, 2.9, 3, 3.2, 3.5, 4, 5, 6, 8, 12, 16, 24, 32, 48, 64, 96, 128, 256, 512]
    samples: [1.3e12, 1.1e12, 1.1e12, 9.4e11, 9.4e11, 7.5e11, 7.5e11, 7.5e11, 5.7e11, 5.7e11, 2.3e13, 4.9e11, 4.1e11, 1.3e13, 7.5e11, 4.7e11, 2.3e11, 9.4e10, 5.7e10, 2.6e10, 1.3e10, 4.5e9, 2.6e9, 7.5e8, 3.8e8, 5.7e7, 1.5e7]
  - model: disks
    sizes: [8, 16, 24, 32, 48, 64, 96, 128, 192, 256]
    samples: [7.5e8, 2.6e8, 1.1e8, 1.1e8, 4.9e7, 5.5e7, 2.4e7, 1.3e7, 4.9e6, 2.8e6]
    at: [1.4283, 1.4323, 1.4363, 1.4403, 1.4443]
