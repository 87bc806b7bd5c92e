"""The step from token ids to the segments of the index."""
