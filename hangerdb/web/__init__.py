"""The local web page. It needs the extra `[web]`."""
