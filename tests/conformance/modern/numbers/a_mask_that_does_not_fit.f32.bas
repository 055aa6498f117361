print hex$(0xEDB88320)
