"""OpenSees as an engine, and a model as OpenSees commands. Nothing else imports OpenSees."""
