"""The functions behind the commands. Import them from `ecl_engine`."""
