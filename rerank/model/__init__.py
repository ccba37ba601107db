"""Model folders: the manifest, array files, and safe replacement."""
