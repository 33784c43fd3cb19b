"""The practice, quiz and assignment widgets."""
