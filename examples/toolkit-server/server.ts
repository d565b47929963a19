import { serve } from '@ampoule/toolkit'
import { createApp } from './app.js'

const server = await serve(createApp(), { port: Number(process.env.PORT ?? 5000), signals: true })
console.log(`Running on ${server.url}`)
