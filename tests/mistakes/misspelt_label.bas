again:
goto agian
