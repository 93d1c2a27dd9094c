// Tells a browser that is too old so. It is apart from the app, and in old syntax, as the app may not even parse there.
(function () {
  var isSupported =
    window.WebAssembly &&
    // Of all that the app needs, these came last: to Safari 16.4, Firefox 115 and Chrome 111.
    window.CompressionStream &&
    [].toSorted &&
    window.CSS &&
    CSS.supports('color', 'color-mix(in srgb, red, blue)');
  if (isSupported) return;
  var notice = document.createElement('p');
  notice.setAttribute('role', 'alert');
  notice.style.cssText =
    'margin: 0; padding: 16px; background: #fdebe4; color: #1a2130; font: 16px sans-serif';
  notice.textContent =
    'This browser is too old for Tripbook, or has WebAssembly switched off. ' +
    'Tripbook needs Chrome or Edge 111, Firefox 115, Safari 16.4, or a later version.';
  document.body.insertBefore(notice, document.body.firstChild);
})();
