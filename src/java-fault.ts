/** What Java would throw. The caller adds the place. */
export class JavaFault extends Error {}
