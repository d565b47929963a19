import {
  type AppRequest,
  abort,
  Blueprint,
  flash,
  redirect,
  renderTemplate,
  request,
  sendFromDirectory,
  urlFor,
} from 'ampoule'
import { readForm } from 'ampoule/forms'
import { _ } from 'ampoule/i18n'
import { login } from './auth.js'
import { PostForm, showForm } from './forms.js'
import { deleteImage, saveImage, uploadsFolder } from './images.js'
import { deletePost, findPost, insertPost, listPosts, type Post, updatePost } from './posts.js'
import type { User } from './users.js'

const PAGE_SIZE = 10

export const blog = new Blueprint('blog')

/** A guard that finds the post in the URL, and lets only its author through. It goes after `login.required`. */
function ownPost({ viewArgs, locals }: AppRequest<unknown, { user: User }>): { post: Post } {
  const post = findPost(Number(viewArgs?.id)) ?? abort(404)
  return post.authorId === locals.user.id ? { post } : abort(403)
}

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

blog.route(
  '/create',
  { methods: ['GET', 'POST'], guards: [login.required] },
  async function create(_params, { locals: { user } }) {
    const form = await readForm(PostForm)
    if (!form.ok) return showForm('blog/editor.html', form)

    const { title, body, image } = form.data
    insertPost(user.id, { title, body, image: image ? await saveImage(image) : null })
    flash(_('Your post is published.'), 'success')
    return redirect(urlFor(indexPage))
  },
)

blog.route(
  '/<int:id>/update',
  { methods: ['GET', 'POST'], guards: [login.required, ownPost] },
  async function update({ id }, { locals: { post } }) {
    const form = await readForm(PostForm, { initial: post })
    if (!form.ok) return showForm('blog/editor.html', form, { post })

    const { title, body, image: upload, removeImage } = form.data
    const kept = removeImage ? null : post.image
    const image = upload ? await saveImage(upload) : kept
    updatePost(id, { title, body, image })
    if (image !== post.image) await deleteImage(post.image)
    flash(_('Your changes are saved.'), 'success')
    return redirect(urlFor(postPage, { id }))
  },
)

blog.post(
  '/<int:id>/delete',
  { guards: [login.required, ownPost] },
  async function remove({ id }, { locals: { post } }) {
    deletePost(id)
    await deleteImage(post.image)
    flash(_('“%(title)s” is deleted.', { title: post.title }))
    return redirect(urlFor(indexPage))
  },
)

// A name is never used twice, so browsers may keep an image for long.
blog.get('/uploads/<name>', function image({ name }) {
  return sendFromDirectory(uploadsFolder(), name, { maxAge: 30 * 24 * 60 * 60 })
})
