"""All that only a model of format 1 needs: its cloze network, its features and its judge."""
