"""Ground motions: reading, scaling, spectra and artificial ones. Here units are m and s."""
