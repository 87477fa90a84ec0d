// Properties of `window` that read like local variables (`name`, `status`, `event`, `top`, `open`) are left out:
// code that loses such a variable does not mean the global.
const NAMES = `
  AggregateError Array ArrayBuffer Atomics BigInt Boolean DataView Date Error EvalError FinalizationRegistry Function
  Infinity Intl Iterator JSON Map Math NaN Number Object Promise Proxy RangeError ReferenceError Reflect RegExp Set
  SharedArrayBuffer String SuppressedError Symbol SyntaxError Temporal TypeError URIError WeakMap WeakRef WeakSet
  arguments decodeURI decodeURIComponent encodeURI encodeURIComponent escape eval globalThis isFinite isNaN parseFloat
  parseInt undefined unescape

  ArrayLike Awaited Capitalize ConstructorParameters Exclude Extract InstanceType Lowercase NoInfer NonNullable Omit
  OmitThisParameter Parameters Partial Pick PropertyDescriptor PropertyKey Readonly ReadonlyArray ReadonlyMap
  ReadonlySet Record Required ReturnType TemplateStringsArray ThisParameterType ThisType Uncapitalize Uppercase WeakKey

  Buffer BufferEncoding Bun Deno NodeJS __dirname __filename clearImmediate exports global module process require
  setImmediate

  AbortController AbortSignal Animation Attr Audio Blob BodyInit BroadcastChannel BufferSource Cache CacheStorage
  Clipboard Comment Console Credential DataTransfer Document DocumentFragment Element EventInit EventListener
  EventSource EventTarget File FileList FileReader FontFace FormData Gamepad Geolocation Headers HeadersInit Highlight
  History Image ImageBitmap ImageData Keyframe Location Lock MessageChannel MessagePort Navigation Navigator Node
  NodeFilter NodeList NodeListOf Notification OffscreenCanvas Option ParentNode ChildNode Path2D Permissions Plugin
  Range Request RequestInfo RequestInit Response ResponseInit Screen Selection ShadowRoot SharedWorker Storage
  SubtleCrypto Text TextDecoder TextEncoder Touch Transferable URL URLPattern URLSearchParams Window Worker
  addEventListener alert atob btoa caches cancelAnimationFrame cancelIdleCallback clearInterval clearTimeout confirm
  console cookieStore createImageBitmap crypto customElements devicePixelRatio dispatchEvent document fetch
  getComputedStyle getSelection history importScripts indexedDB innerHeight innerWidth localStorage location matchMedia
  navigator performance postMessage prompt queueMicrotask removeEventListener reportError requestAnimationFrame
  requestIdleCallback scheduler screen scrollTo self sessionStorage setInterval setTimeout structuredClone
  visualViewport window

  JSX React $ jQuery browser chrome define

  defineEmits defineExpose defineModel defineOptions defineProps defineSlots withDefaults Astro
`;

/** The browser has some two thousand interfaces, and most belong to a family. */
const FAMILIES = new RegExp(
  '^(?:(?:HTML|SVG|MathML)\\w*(?:Element|Collection)|(?:DOM|CSS|IDB|RTC|GPU|XML|WebGL|XPath)(?:[A-Z2]\\w*)?|' +
    'Web(?:Assembly|Socket|Transport)|Performance(?:Entry|Mark|Measure)?|Crypto(?:Key|KeyPair)?|' +
    '(?:Mutation|Resize|Intersection|Performance)Observer\\w*|Media(?:Stream|Recorder|QueryList|Source)\\w*|' +
    'Audio(?:Context|Buffer|Node)|CanvasRenderingContext2D|ServiceWorker\\w*|' +
    '(?:Readable|Writable|Transform|Compression|Decompression|TextDecoder|TextEncoder)Stream\\w*|' +
    '(?:|Custom|Mouse|Keyboard|Pointer|Touch|Focus|Input|Drag|Wheel|Message|Error|Close|Submit|Clipboard|Progress|' +
    'Animation|Transition|Composition|Storage|UI|Fetch)Event|(?:Big)?(?:Int|Uint|Float)\\d+(?:Clamped)?Array|' +
    '(?:Async)?(?:Iterable|Iterator|IterableIterator|Generator|Disposable|DisposableStack)|IteratorResult|' +
    'Promise(?:Like|\\w+Result)|ArrayBuffer(?:Like|View)|RegExp\\w+Array|ErrorOptions)$',
);

/** Test runners can be set to provide these. */
const IN_TESTS = `
  after afterAll afterEach assert assertType before beforeAll beforeEach context cy Cypress describe expect expectTypeOf
  fdescribe fit it jasmine jest onTestFinished QUnit specify spyOn suite test vi vitest xdescribe xit xtest
`;
const TEST_PATH = /test|spec|mock|\.cy\.|cypress|e2e|setup|bench/i;

const [everywhere, inTests] = [new Set(NAMES.split(/\s+/)), new Set(IN_TESTS.split(/\s+/))];

/** Whether a platform or a common tool may provide this name to the file, so that it needs no declaration. */
export function isKnownGlobal(name: string, path: string): boolean {
  return everywhere.has(name) || FAMILIES.test(name) || (inTests.has(name) && TEST_PATH.test(path));
}
