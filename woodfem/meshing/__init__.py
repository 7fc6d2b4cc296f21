"""From geometry to mesh: framing, nail patterns and sheets."""
