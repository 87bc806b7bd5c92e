"""SQL from the page: confined to reading, and run in processes that can be killed."""
