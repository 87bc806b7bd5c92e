"""What makes the shipped data, beyond the commands of ngramdb itself."""
