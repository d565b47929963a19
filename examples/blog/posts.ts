import { query } from './database.js'

/** What an author can change. `image` is a file's name in the uploads folder. */
export interface PostContent {
  title: string
  body: string
  image: string | null
}

export interface Post extends PostContent {
  id: number
  authorId: number
  author: string
  created: string
}

const SELECT = 'SELECT post.*, username AS author FROM post JOIN user ON user.id = authorId'

/** Up to `limit` posts that are older than the one with the id `before`, newest first. */
export function listPosts(before: number, limit: number): Post[] {
  return query(`${SELECT} WHERE post.id < ? ORDER BY post.id DESC LIMIT ?`, before, limit)
}

export function findPost(id: number): Post | undefined {
  return query<Post>(`${SELECT} WHERE post.id = ?`, id)[0]
}

export function insertPost(authorId: number, { title, body, image }: PostContent): void {
  query('INSERT INTO post (authorId, title, body, image) VALUES (?, ?, ?, ?)', authorId, title, body, image)
}

export function updatePost(id: number, { title, body, image }: PostContent): void {
  query('UPDATE post SET title = ?, body = ?, image = ? WHERE id = ?', title, body, image, id)
}

export function deletePost(id: number): void {
  query('DELETE FROM post WHERE id = ?', id)
}
