on error goto fail
