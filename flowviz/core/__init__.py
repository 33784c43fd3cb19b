"""Networks, events, the state of a run and its recording. Nothing here knows a method by name."""
