# The steps live in tools/, so that `python -m tools book` does the same where there is no make.
PYTHON ?= python3

.PHONY: book test refresh bench lab clean
book test refresh bench lab clean:
	@$(PYTHON) -m tools $@
