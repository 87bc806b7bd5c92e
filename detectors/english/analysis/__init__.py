"""What is known of an English text before any rule reads it: words, parse and tenses."""
