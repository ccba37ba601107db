"""What a plugin implements, and what it is given. `rerank` exports all of it."""
