"""The engines that solve a model, behind one interface: a model in, converged steps out."""
