"""Words as both engines hold them: their ids, their spellings, and their order in an answer."""
