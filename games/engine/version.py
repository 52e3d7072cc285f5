"""The release, which every saved result records."""

VERSION = "0.1.0"
