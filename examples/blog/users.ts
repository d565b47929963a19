import { query } from './database.js'

export interface User {
  id: number
  username: string
  passwordHash: string
  email: string | null
  /** Rises when the password or the address changes, which ends the reset links that were sent before. */
  resetVersion: number
}

export function findUser(id: number): User | undefined {
  return query<User>('SELECT * FROM user WHERE id = ?', id)[0]
}

export function findUserByName(username: string): User | undefined {
  return query<User>('SELECT * FROM user WHERE username = ?', username)[0]
}

/** Accounts may share an address: refusing one that is in use would tell strangers who is registered. */
export function listUsersByEmail(email: string): User[] {
  return query('SELECT * FROM user WHERE email = ?', email)
}

/** Adds a user, or gives `false` if the name is taken. */
export function insertUser(username: string, passwordHash: string, email: string | null): boolean {
  const sql =
    'INSERT INTO user (username, passwordHash, email) VALUES (?, ?, ?) ON CONFLICT DO NOTHING RETURNING id'
  return query(sql, username, passwordHash, email).length > 0
}

export function updateEmail(id: number, email: string | null): void {
  query('UPDATE user SET email = ?, resetVersion = resetVersion + 1 WHERE id = ?', email, id)
}

/** Sets the password, or gives `false` if another request has used the same reset link since `user` was read. */
export function updatePassword(user: User, passwordHash: string): boolean {
  const sql =
    'UPDATE user SET passwordHash = ?, resetVersion = resetVersion + 1 WHERE id = ? AND resetVersion = ? RETURNING id'
  return query(sql, passwordHash, user.id, user.resetVersion).length > 0
}
