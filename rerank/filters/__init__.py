"""The filters that come with the core."""
