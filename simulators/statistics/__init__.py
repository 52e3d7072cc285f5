"""Whether two distributions are one: by counting all coins, or from samples."""
