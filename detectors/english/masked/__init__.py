"""A second opinion, from a masked language model that the user names. Needs the extra `masked`."""
