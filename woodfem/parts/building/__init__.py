"""The parts of a building: beams, posts, walls and floors."""
