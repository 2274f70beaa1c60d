"""The version of kplib, where any module can import it."""

__version__ = "0.2.0"
