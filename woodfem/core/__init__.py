"""What every layer needs: errors, units, checked descriptions and safe file access."""
