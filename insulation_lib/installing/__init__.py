"""The first cell of a notebook that runs where the library may be absent, as on Colab."""
