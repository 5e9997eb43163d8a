"""Linear algebra, threads and caching."""
