"""Results and models as files: ParaView, plots, the report and stand-alone scripts."""
