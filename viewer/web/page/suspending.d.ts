// JavaScript Promise Integration, which TypeScript does not know yet and some browsers lack.

declare namespace WebAssembly {
  const Suspending: (new (body: () => Promise<unknown>) => object) | undefined;
  const promising: ((exported: () => void) => () => Promise<void>) | undefined;
}
