"""The files that woodfem writes: a run's folder, ParaView series, meshes and scripts."""
