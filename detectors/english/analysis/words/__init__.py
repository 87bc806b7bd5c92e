"""What is known of a word apart from its sentence: its forms, its sound and its use."""
