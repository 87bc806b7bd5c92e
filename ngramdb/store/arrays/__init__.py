"""Arrays on disk, and how they are brought into memory. Both engines are made of them."""
