const NAMES = [
  'Oak casement',
  'Sash window',
  'Bay & bow frame',
  'Fenêtre à meneau',
  'Skylight',
  'Leaded pane',
  'Transom',
];
const TAGS = ['timber', 'double glazed', 'made to measure', 'in stock', 'heritage'];

/** The catalogue's data. Some of its text needs escaping, and some is not ASCII, as in a real shop. */
export function catalogue(count: number): object {
  return {
    title: 'Windows & frames',
    shop: 'The window shop',
    menu: ['Home', 'Catalogue', 'Offers', 'Fitting', 'Questions', 'Contact'].map((label) => ({
      label,
      url: `/${label.toLowerCase()}`,
    })),
    products: Array.from({ length: count }, (_, index) => ({
      name: `${NAMES[index % NAMES.length]} no. ${index + 1}`,
      url: `/products/${index + 1}`,
      featured: index % 5 === 0,
      description: `Made by hand from seasoned wood, primed and ready to paint. Fits ${index % 10 ? 'most' : '36"'} openings.`,
      price: `$${(90 + index * 1.25).toFixed(2)}`,
      tags: TAGS.slice(index % 3, (index % 3) + 3),
    })),
  };
}
