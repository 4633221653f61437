# Table II and Figs. 7 to 9: equivalent-neighbor bonds at large z, sampled at fixed p so as to measure Q and Rcross.
# Sizes are multiples of r + 1. The values of z p straddle the threshold, to |P_B| of about 0.2 at the largest size.
version: 1
runs:
  - model: bond:circle:7
    sizes: [32, 48, 64, 96, 128, 256]
    samples: [5.8e5, 1e6, 1.8e6, 5.2e5, 2.8e5, 7.2e4]
    zp: [1.2287, 1.2347, 1.2407]
  - model: bond:circle:15
    sizes: [64, 96, 128, 192, 256, 512, 1024]
    samples: [8e4, 1.6e5, 2.5e5, 8e4, 4.4e4, 1.1e4, 3600]
    zp: [1.0988, 1.1008, 1.1028, 1.1048, 1.1068]
  - model: bond:circle:23
    sizes: [96, 144, 192, 288, 384, 768]
    samples: [4.4e4, 8e4, 1.2e5, 3.8e4, 2e4, 5600]
    zp: [1.0633, 1.0663, 1.0693]
  - model: bond:circle:31
    sizes: [128, 192, 256, 384, 512, 1024]
    samples: [2.4e4, 4.4e4, 7e4, 2.1e4, 1.2e4, 3200]
    zp: [1.0468, 1.0488, 1.0508]
  - model: bond:circle:35.8
    sizes: [148, 222, 296, 444, 592, 1184]
    samples: [1.2e4, 2e4, 3.2e4, 1e4, 5600, 1600]
    zp: [1.04, 1.042, 1.044]
  - model: bond:circle:47
    sizes: [192, 288, 384, 576, 768, 1536]
    samples: [1.8e4, 2.4e4, 4e4, 1.2e4, 6400, 1600]
    zp: [1.0299, 1.0319, 1.0339]
  - model: bond:circle:63
    sizes: [256, 384, 512, 768, 1024, 2048]
    samples: [1.5e4, 1.8e4, 2e4, 7000, 4000, 960]
    zp: [1.0226, 1.0236, 1.0246]
  - model: bond:circle:127
    sizes: [512, 768, 1024, 1536, 2048, 4096, 8192]
    samples: [8000, 6000, 7000, 2000, 2000, 600, 200]
    zp: [1.01065, 1.01115, 1.01165, 1.01215, 1.01265]
  - model: bond:box:5
    sizes: [24, 36, 48, 72, 96, 192]
    samples: [1e6, 1.8e6, 3e6, 9.4e5, 5.2e5, 1.2e5]
    zp: [1.2507, 1.2577, 1.2647]
  - model: bond:box:7
    sizes: [32, 48, 64, 96, 128, 256]
    samples: [5.8e5, 1e6, 1.8e6, 5.2e5, 2.8e5, 7.2e4]
    zp: [1.1784, 1.1844, 1.1904]
  - model: bond:box:15
    sizes: [64, 96, 128, 192, 256, 512, 1024]
    samples: [8e4, 1.6e5, 2.5e5, 8e4, 4.4e4, 1.1e4, 3600]
    zp: [1.0818, 1.0838, 1.0858, 1.0878, 1.0898]
  - model: bond:box:23
    sizes: [96, 144, 192, 288, 384, 768]
    samples: [4.4e4, 8e4, 1.2e5, 3.8e4, 2e4, 5600]
    zp: [1.0528, 1.0558, 1.0588]
  - model: bond:box:31
    sizes: [128, 192, 256, 384, 512, 1024]
    samples: [2.4e4, 4.4e4, 7e4, 2.1e4, 1.2e4, 3200]
    zp: [1.0393, 1.0413, 1.0433]
  - model: bond:box:47
    sizes: [192, 288, 384, 576, 768, 1536]
    samples: [1.8e4, 2.4e4, 4e4, 1.2e4, 6400, 1600]
    zp: [1.0252, 1.0272, 1.0292]
  - model: bond:box:63
    sizes: [256, 384, 512, 768, 1024, 2048]
    samples: [1.5e4, 1.8e4, 2e4, 7000, 4000, 960]
    zp: [1.0193, 1.0203, 1.0213]
  - model: bond:box:127
    sizes: [512, 768, 1024, 1536, 2048, 4096, 8192]
    samples: [8000, 6000, 7000, 2000, 2000, 600, 200]
    zp: [1.00905, 1.00955, 1.01005, 1.01055, 1.01105]
