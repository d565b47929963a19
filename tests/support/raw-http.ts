import { once } from 'node:events'
import { connect } from 'node:net'
import { onTestFinished } from 'vitest'

/** A TCP connection to a loopback port, for saying what no well-behaved client would. Text is Latin-1. */
export async function rawConnection(port) {
  const socket = connect(port, '127.0.0.1')
  const connection = {
    socket,
    received: '',
    error: undefined,
    closed: new Promise((resolve) => socket.on('close', resolve)),
    write: (data) => socket.write(data, 'latin1'),
    /** Resolves with all that has been received, once it matches `pattern` or the server has closed. */
    async until(pattern) {
      while (!pattern.test(connection.received) && !socket.closed) {
        await Promise.race([new Promise((resolve) => socket.once('data', resolve)), connection.closed])
      }
      return connection.received
    },
  }
  socket.on('data', (data) => {
    connection.received += data.toString('latin1')
  })
  socket.on('error', (error) => {
    connection.error = error
  })
  onTestFinished(() => void socket.destroy())
  await once(socket, 'connect')
  return connection
}

/** Sends `text`, and gives all that the server answers before it closes the connection. */
export async function rawRequest(port, text) {
  const connection = await rawConnection(port)
  connection.write(text)
  await connection.closed
  return connection.received
}
