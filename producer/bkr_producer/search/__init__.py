"""The search that sample points guide: it finds out which lemmas a proof needs."""
