"""Documents to read and print: calculation sheets and reports. The API, the commands and the web page share them."""
