image: valkey/valkey
memoryMi: 128
