dim name as string
