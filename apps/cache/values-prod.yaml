memoryMi: 2048
