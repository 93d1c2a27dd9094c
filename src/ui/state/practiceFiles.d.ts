/** Made by scripts/practice.ts. */
declare module 'virtual:practice-files' {
  const addresses: string[];
  export default addresses;
}
