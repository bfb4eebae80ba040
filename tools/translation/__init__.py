"""Makes the Portuguese edition from the English source and the catalogues: docs/translation.md."""
