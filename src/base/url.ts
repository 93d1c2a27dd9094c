/** Without the query, which may hold a key that should not end up in exports. */
export function fileNameIn(url: URL): string {
  const name = url.pathname.split('/').findLast(Boolean) ?? url.hostname;
  try {
    return decodeURIComponent(name).replaceAll('/', '_');
  } catch {
    return name;
  }
}
