"""The proposers for a verb's agreement and tense."""
