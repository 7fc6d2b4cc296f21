"""What timber is joined with: spring laws, joints, hardware and the catalogue."""
