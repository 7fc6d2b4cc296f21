"""What a frame is covered or filled with: sheets, braces, mud and nuki."""
