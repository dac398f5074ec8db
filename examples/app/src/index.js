import './style.css';

const heading = document.createElement('h1');
heading.textContent = `${GREETING}, for ${process.env.NODE_ENV}`;
document.body.append(heading);
