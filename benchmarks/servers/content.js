// What every server answers with, so that they all do the same work.

export const GREETING = 'Hello, World!'

/** The 200 kinds of thing that have a route each. */
export const KINDS = Array.from({ length: 200 }, (_, n) => `thing${n}`)

/** The record for an id. */
export function thing(id) {
  return { id, name: 'Widget', price: 9.5, tags: ['small', 'blue'] }
}

/** Stands for a database call. */
export async function findProfile(user) {
  return { user, plan: 'free' }
}

/** The answer to a posted order. */
export function receipt(order) {
  return { customer: order.customer, items: order.items.length }
}

/** The values of the template page. Some need escaping. */
export const PAGE = {
  title: 'Products & prices',
  products: Array.from({ length: 13 }, (_, n) => ({
    id: n + 1,
    name: n % 4 === 0 ? `Nuts & bolts <size ${n}>` : `A plain product, number ${n}`,
    inStock: n % 3 !== 0,
  })),
}

/** How many customers the shop has. They are numbered from 1. */
export const CUSTOMERS = 1024

/** The values of a customer's page in the shop. */
export function wishListOf(customer) {
  const products = PAGE.products.map((product) => ({ ...product, id: customer * 100 + product.id }))
  return { title: `Wish list ${customer}`, products }
}

const ENTITIES = { '&': '&amp;', '<': '&lt;', '>': '&gt;' }
const escapeHtml = (text) => text.replace(/[&<>]/g, (character) => ENTITIES[character])

/** What templates/products.html gives, written without a template engine. */
export function pageByHand({ title, products }) {
  const row = ({ id, name, inStock }) =>
    `\n<tr><td>${id}</td><td>${escapeHtml(name)}</td><td>${inStock ? 'In stock' : 'Sold out'}</td></tr>`
  return `<!doctype html>
<html lang="en">
<head><meta charset="utf-8"><title>${escapeHtml(title)} | Shop</title></head>
<body>
<nav><a href="/">Home</a> <a href="/products">Products</a></nav>
<main>
<h1>${escapeHtml(title)}</h1>
<table>${products.map(row).join('')}
</table>
</main>
</body>
</html>`
}
