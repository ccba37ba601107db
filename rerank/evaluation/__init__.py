"""The simulated typist, its metrics, and recorded lists for it to type again."""
