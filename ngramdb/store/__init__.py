"""A database on disk, and the two engines that count in it: `index` and `countonly`."""
