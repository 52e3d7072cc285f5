"""The audit: probes that look for an attack which nobody wrote, and what they find."""
