import {
  abort,
  Blueprint,
  flash,
  makeResponse,
  redirect,
  renderTemplate,
  request,
  sendFromDirectory,
  urlFor,
} from 'ampoule'
import { requireUser } from './auth.js'
import { deleteImage, saveImage, uploadsFolder } from './images.js'
import {
  deletePost,
  findPost,
  insertPost,
  listPosts,
  type Post,
  type PostContent,
  updatePost,
} from './posts.js'

const PAGE_SIZE = 10
const DATE = new Intl.DateTimeFormat('en', { dateStyle: 'long', timeZone: 'UTC' })

export const blog = new Blueprint('blog')

blog.appTemplateFilter('date', (time: string) => DATE.format(new Date(time)))

const indexPage = blog.get('/', function index() {
  // One more than fits, to learn whether there is another page.
  const posts = listPosts(request.args.getInt('before', Number.MAX_SAFE_INTEGER), PAGE_SIZE + 1)
  return renderTemplate('blog/index.html', {
    posts: posts.slice(0, PAGE_SIZE),
    hasOlder: posts.length > PAGE_SIZE,
  })
})

const postPage = blog.get('/<int:id>', function show({ id }) {
  return renderTemplate('blog/post.html', { post: findPost(id) ?? abort(404) })
})

blog.route('/create', { methods: ['GET', 'POST'] }, async function create() {
  const user = requireUser()
  if (request.method !== 'POST') return renderTemplate('blog/editor.html')

  insertPost(user.id, await readEditor())
  flash('Your post is published.', 'success')
  return redirect(urlFor(indexPage))
})

blog.route('/<int:id>/update', { methods: ['GET', 'POST'] }, async function update({ id }) {
  const post = requireOwnPost(id)
  if (request.method !== 'POST') return renderTemplate('blog/editor.html', { post })

  const content = await readEditor(post)
  updatePost(id, content)
  if (content.image !== post.image) await deleteImage(post.image)
  flash('Your changes are saved.', 'success')
  return redirect(urlFor(postPage, { id }))
})

blog.post('/<int:id>/delete', async function remove({ id }) {
  const post = requireOwnPost(id)
  deletePost(id)
  await deleteImage(post.image)
  flash(`“${post.title}” is deleted.`)
  return redirect(urlFor(indexPage))
})

// A name is never used twice, so browsers may keep an image for long.
blog.get('/uploads/<name>', function image({ name }) {
  return sendFromDirectory(uploadsFolder(), name, { maxAge: 30 * 24 * 60 * 60 })
})

function requireOwnPost(id: number): Post {
  const user = requireUser()
  const post = findPost(id) ?? abort(404)
  return post.authorId === user.id ? post : abort(403)
}

/** What the editor sent, with its image saved. If something is wrong, the request ends with the editor again. */
async function readEditor(post?: Post): Promise<PostContent> {
  const refuse = (error: string): never =>
    abort(makeResponse(renderTemplate('blog/editor.html', { post, error }), 400))

  const form = await request.form()
  const title = form.get('title', '').trim()
  const body = form.get('body', '').trim()
  if (title === '' || title.length > 120) refuse('A post needs a title, of up to 120 characters.')
  if (`${title}${body}`.includes('\0')) refuse('A post must not have NUL characters.') // SQLite would cut it there

  const upload = (await request.files()).get('image')
  if (!upload) return { title, body, image: form.has('removeImage') ? null : (post?.image ?? null) }
  const image =
    (await saveImage(await upload.bytes())) ?? refuse('The image must be a PNG, JPEG, GIF or WebP file.')
  return { title, body, image }
}
