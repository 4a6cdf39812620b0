declare module 'ejs-mate';
