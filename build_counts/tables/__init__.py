"""The last stage: corpus-wide Parquet tables, from scans of all the segments."""
