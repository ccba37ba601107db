"""From an experiment file to checked settings, before any work is done."""
