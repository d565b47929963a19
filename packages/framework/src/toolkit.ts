export * from '@ampoule/toolkit'
