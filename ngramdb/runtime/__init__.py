"""What any folder needs of the machine: Numba, threads, files, progress and the terminal."""
